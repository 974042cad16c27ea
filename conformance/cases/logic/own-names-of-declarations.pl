% oracle: worked out from the rules of the language
% A goal is a call if the program has the predicate, however it came by it.
:- dynamic det/1.
'public'(park).
if(rain) :- write(wet), nl.

:- if(rain).
?- det(dog).
?- public(Place).
?- assertz(mode(easy)), mode(Mode).
