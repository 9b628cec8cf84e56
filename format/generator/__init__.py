"""The model of the GL API that every code generator reads: gl.xml, and what it lacks."""
