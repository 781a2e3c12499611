"""Figures. Every contrast is carried by line style or shape as well as by colour, for print."""
