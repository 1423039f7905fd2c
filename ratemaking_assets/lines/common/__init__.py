"""Inputs, exhibits and rules that more than one line has."""
