"""Which specimens to test: plans, their simulation, and the best next stress."""

from fatiguelab.studies.planning.campaign import Campaign, Verdict
from fatiguelab.studies.planning.costs import Costs
from fatiguelab.studies.planning.fisher import information
from fatiguelab.studies.planning.plans import (
    Plan,
    Stairs,
    even_levels,
    parse_plan,
    staircase_and_levels,
    two_extremes,
)
from fatiguelab.studies.planning.prediction import Suggestion, next_specimen, predict_plans
from fatiguelab.studies.planning.simulation import PlanStudy, compare_plans, simulate

__all__ = [
    "Campaign",
    "Costs",
    "Plan",
    "PlanStudy",
    "Stairs",
    "Suggestion",
    "Verdict",
    "compare_plans",
    "even_levels",
    "information",
    "next_specimen",
    "parse_plan",
    "predict_plans",
    "simulate",
    "staircase_and_levels",
    "two_extremes",
]
