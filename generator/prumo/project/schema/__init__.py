"""The keys of project.toml, one module per topic. Quantities are held in kN, m, s and rad."""
