"""Reinforced sections under axial force and biaxial bending. Compression and shortening are positive."""
