import Shapes.Circle

c = Circle 1 -- ERROR not in scope
