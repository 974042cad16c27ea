% Large terms, built in every direction. Each step binds a variable within one
% structure to another, so the occurs check must not walk what it has seen.

% From the inside out, with the result so far in a wrapper.
gathered(0, Box, Box) :- !.
gathered(N, box(List, Chain), Result) :-
    grow(N, List, Chain, box(Longer, Deeper)),
    M is N - 1, gathered(M, box(Longer, Deeper), Result).

grow(N, List, Chain, box([N|List], link(N, Chain))).

% From the outside in, with every suffix of a list as an item of another.
countdown(0, []) :- !.
countdown(N, [N|Ns]) :- M is N - 1, countdown(M, Ns).

suffixes([], []).
suffixes([_|Rest], [Rest|Suffixes]) :- suffixes(Rest, Suffixes).

% A search tree, of which each insertion copies a path.
planted(0, _, Tree, Tree) :- !.
planted(N, Seed, Tree0, Tree) :-
    Key is Seed * 16807 mod 2147483647, insert(Tree0, Key, Tree1),
    M is N - 1, planted(M, Key, Tree1, Tree).

insert(nil, K, node(nil, K, nil)).
insert(node(L, J, R), K, node(L1, J, R)) :- K < J, insert(L, K, L1).
insert(node(L, J, R), K, node(L, J, R1)) :- K >= J, insert(R, K, R1).

height(nil, 0).
height(node(L, _, R), H) :- height(L, A), height(R, B), H is 1 + max(A, B).

% A queue with an open end, which gains two items for each that it loses.
served(0, Front-[], Front) :- !.
served(N, Queue, Left) :-
    join(N, Queue, F1-B1), join(N, F1-B1, F2-B2), leave(F2-B2, F3-B3),
    M is N - 1, served(M, F3-B3, Left).

join(Item, Front-[Item|Back], Front-Back).

leave([_|Front]-Back, Front-Back).

% Two variables, under a number of paths that doubles with each level.
shared(0, Term, Term) :- !.
shared(N, Term, Result) :- M is N - 1, shared(M, both(Term, [Term|Term]), Result).

trial(gathered, N, Size) :- gathered(N, box([], end), box(List, _)), length(List, Size).
trial(suffixes, N, Size) :- countdown(N, Ns), suffixes(Ns, Ss), length(Ss, Size).
trial(tree, N, Height) :- planted(N, 1, nil, Tree), height(Tree, Height).
trial(queue, N, Size) :- served(N, Q-Q, Left), length(Left, Size).
trial(shared, N, N) :- shared(N, _-_, Term), grow(0, [], Term, box(_, _)).

main :- between(1, 8, _), trial(_, 20000, _), fail.
main :- trial(Name, 20000, Size), write(Name-Size), nl, fail.
main.

?- main.
