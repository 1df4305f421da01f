"""A model's flow diagram: links → placement → routing → spacing → layout."""
