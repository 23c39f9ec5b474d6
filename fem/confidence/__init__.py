"""How far to trust a result: the error table, the range and the design resistance."""
