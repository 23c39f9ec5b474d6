"""What happens to the girder, stage by stage and step by step."""
