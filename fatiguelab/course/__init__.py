"""What makes the lessons a course: catalogue, stored answers, marking, and their views."""
