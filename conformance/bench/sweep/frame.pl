% A probe is a goal that succeeds, and may leave a value in R. It may use the
% round I, and the data in the head of probe/10.

probe(I, Ints, Words, Pairs, Nested, Term, Twin, Open, Sum, R) :-
    keep(I, Ints, Words, Pairs, Nested, Term, Twin, Open, Sum),
    PROBE,
    !.

keep(_, _, _, _, _, _, _, _, _).

:- dynamic(stock/2).

stock(nails, 40).
stock(screws, 25).

digits([D|Ds]) --> [D], { D < 20 }, !, digits(Ds).
digits([]) --> [].

scattered(0, []) :- !.
scattered(N, [Item|Items]) :-
    Item is N * 7 mod 20,
    Fewer is N - 1,
    scattered(Fewer, Items).

keyed([], []).
keyed([N|Ns], [Key-N|Pairs]) :-
    Key is N mod 5,
    keyed(Ns, Pairs).

tree(0, leaf) :- !.
tree(Depth, node(Left, Depth, Right)) :-
    Below is Depth - 1,
    tree(Below, Left),
    tree(Below, Right).

colour(red, 1).
colour(orange, 2).
colour(yellow, 3).
colour(green, 4).
colour(blue, 5).
colour(indigo, 6).
colour(violet, 7).
colour(black, 8).
colour(white, 9).

area(dot, 0).
area(line(_), 0).
area(square(Side), Area) :- Area is Side * Side.
area(box(Width, Height), Area) :- Area is Width * Height.
area(wedge(Base, Height), Area) :- Area is Base * Height // 2.

kind(Term, variable) :- var(Term), !.
kind(Term, number) :- integer(Term), !.
kind(Term, atom) :- atom(Term), !.
kind(_, structure).

small(N) :- N < 20.

double(N, Twice) :- Twice is N * 2.

add(A, B, Sum) :- Sum is A + B.

same(Term, Term).

main :-
    scattered(20, Ints),
    Words = [the, quick, brown, fox, jumps, over, a, lazy, dog],
    keyed(Ints, Pairs),
    Nested = [Ints, [Words, []], Ints],
    tree(3, Term),
    tree(3, Twin),
    Open = f(X, g(Y, X), [Y, _]),
    Sum = 1 + 2 * 3 - 14 // 4 + max(5, 6) mod 4,
    (   between(1, ROUNDS, I),
        probe(I, Ints, Words, Pairs, Nested, Term, Twin, Open, Sum, _),
        fail
    ;   probe(7, Ints, Words, Pairs, Nested, Term, Twin, Open, Sum, R),
        (   var(R)
        ->  true
        ;   write(R),
            nl
        )
    ).

?- main.
