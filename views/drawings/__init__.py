"""Line drawings of an input and of a truss."""
