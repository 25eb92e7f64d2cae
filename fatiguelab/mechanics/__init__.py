"""The physics under the models: crack growth and fibre bundles."""
