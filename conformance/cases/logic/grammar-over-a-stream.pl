% oracle: SWI-Prolog 9.0.4
:- use_module(library(dcg/basics)).

numbers([Number|Numbers]) --> integer(Number), !, blanks, numbers(Numbers).
numbers([]) --> [].

goals((_, Others), Count) :- !, goals(Others, Fewer), Count is Fewer + 1.
goals(_, 1).

?- open_string("12 7\n5\n", _Stream), phrase_from_stream(numbers(Numbers), _Stream).
?- clause(numbers([_|_], _, _), _Body), goals(_Body, Count).
?- write(done), flush, nl.
