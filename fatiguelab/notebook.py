"""All that a lesson imports: ``from fatiguelab.notebook import Lesson, fl, np, say, table``."""

import numpy as np

import fatiguelab as fl
from fatiguelab.course.lesson import Lesson
from fatiguelab.course.prose import say, table

__all__ = ["Lesson", "fl", "np", "say", "table"]
