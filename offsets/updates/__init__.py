"""Newer factors and inventories: the owner's notice and history, and what the admin needs of the methods."""
