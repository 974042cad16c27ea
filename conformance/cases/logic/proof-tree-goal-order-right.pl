% cmd: explain proof-tree {} --goal-order right
warm(P) :- likes(P, D), hot(D).
likes(ann, tea).
likes(bob, milk).
hot(soup).
hot(tea).
?- warm(Who).
