"""All that only the model files of formats 1 and 2 need."""
