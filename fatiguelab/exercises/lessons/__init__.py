"""The exercises of lesson NN are the list ``EXERCISES`` in ``lesson_NN.py``."""
