"""A small neuroscience lab's DataJoint pipeline. All of its data is synthetic."""
