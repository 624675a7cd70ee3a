"""Trees and feature structures as text, SVG and LaTeX."""
