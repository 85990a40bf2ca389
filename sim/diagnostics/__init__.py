"""Warnings as data: a code, a place and SI values, and the words for them."""
