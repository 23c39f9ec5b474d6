"""What knows nothing of girders: units, errors, reading text, writing files safely, worker pools."""
