% oracle: SWI-Prolog 9
% Without quotes, the first would start a comment.
?- X = f('/*', '*/').
