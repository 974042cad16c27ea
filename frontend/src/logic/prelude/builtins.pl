% The predicates that a program may not redefine. Names that start with $ are hidden from it.

% The compiler expands these goals in place, so the clauses serve only call/N.
true.
fail :- fail.
false :- fail.
!.
\+ G :- \+ G.
findall(T, G, L) :- findall(T, G, L).
call(G) :- call(G).
call(G, A) :- call(G, A).
call(G, A, B) :- call(G, A, B).
call(G, A, B, C) :- call(G, A, B, C).
call(G, A, B, C, D) :- call(G, A, B, C, D).
call(G, A, B, C, D, E) :- call(G, A, B, C, D, E).
call(G, A, B, C, D, E, F) :- call(G, A, B, C, D, E, F).
call(G, A, B, C, D, E, F, H) :- call(G, A, B, C, D, E, F, H).
halt :- halt.
A = A.
A \= B :- A \= B.
A == B :- A == B.
A \== B :- A \== B.
A @< B :- A @< B.
A @> B :- A @> B.
A @=< B :- A @=< B.
A @>= B :- A @>= B.
A is B :- A is B.
A =:= B :- A =:= B.
A =\= B :- A =\= B.
A < B :- A < B.
A > B :- A > B.
A =< B :- A =< B.
A >= B :- A >= B.
var(T) :- var(T).
nonvar(T) :- nonvar(T).
atom(T) :- atom(T).
number(T) :- number(T).
integer(T) :- integer(T).
atomic(T) :- atomic(T).
compound(T) :- compound(T).
callable(T) :- callable(T).
copy_term(T, Copy) :- copy_term(T, Copy).
write(T) :- write(T).
writeq(T) :- writeq(T).
nl :- nl.

% A goal that is built at run time. A cut in it goes back to the barrier.
(A , B) :- '$barrier'(Barrier), '$solve'((A , B), Barrier).
(A ; B) :- '$barrier'(Barrier), '$solve'((A ; B), Barrier).
(A -> B) :- '$barrier'(Barrier), '$solve'((A -> B), Barrier).

'$solve'(G, _) :- var(G), !, '$unbound'.
'$solve'(!, Barrier) :- !, '$cut'(Barrier).
'$solve'((A , B), Barrier) :- !, '$solve'(A, Barrier), '$solve'(B, Barrier).
'$solve'((If -> Then), Barrier) :- !, ( If -> '$solve'(Then, Barrier) ).
'$solve'((A ; Else), Barrier) :- nonvar(A), A = (If -> Then), !,
    ( If -> '$solve'(Then, Barrier) ; '$solve'(Else, Barrier) ).
'$solve'((A ; B), Barrier) :- !, ( '$solve'(A, Barrier) ; '$solve'(B, Barrier) ).
'$solve'(G, _) :- G.

compare(Order, A, B) :-
    '$order'(A, B, N), ( N < 0 -> Order = (<) ; N > 0 -> Order = (>) ; Order = (=) ).

functor(T, Name, Arity) :- nonvar(T), !, '$name'(T, Name), '$arity'(T, Arity).
functor(T, Name, Arity) :- '$natural'(Arity), length(Arguments, Arity), T =.. [Name|Arguments].

arg(N, T, A) :-
    ( compound(T) -> '$arity'(T, Arity) ; '$expected'('a compound term', T) ),
    between(1, Arity, N), '$argument'(T, N, A).

T =.. List :- nonvar(T), !, '$name'(T, Name), '$arguments'(T, Arguments), List = [Name|Arguments].
T =.. List :-
    '$list'(List),
    (   List = [Name|Arguments]
    ->  (   ( atom(Name) ; Name == [] ; atomic(Name), Arguments == [] )
        ->  true
        ;   '$expected'('an atom', Name)
        ),
        '$build'(Name, Arguments, T)
    ;   '$expected'('a list that is not empty', List)
    ).

'$expected'(_, T) :- var(T), !, '$unbound'.
'$expected'(Kind, T) :- '$type_error'(Kind, T).
'$integer'(N) :- ( integer(N) -> true ; '$expected'('an integer', N) ).
'$natural'(N) :- ( integer(N), N >= 0 -> true ; '$expected'('a natural number', N) ).
'$list'(L) :- '$skip'(L, 0, _, End), ( End == [] -> true ; '$expected'('a list', End) ).

% Counts the cells at the start of a list, and gives what follows them.
'$skip'(L, N0, N, End) :- nonvar(L), L = [_|T], !, N1 is N0 + 1, '$skip'(T, N1, N, End).
'$skip'(End, N, N, End).
