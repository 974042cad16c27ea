% oracle: Kleene at 8ad048b
% An arrow in front of its arguments is the name of a predicate, and makes no rule.
=>(rain, wet).
'-->'(a, b).
?- =>(rain, X), G = =>(X, slippery).
?- '-->'(a, Y).
