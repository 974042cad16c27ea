% cmd: explain proof-tree {} --dot
likes(ann, "tea").
likes(bob, milk).
hot("tea").
?- likes(Who, What), hot(What).
