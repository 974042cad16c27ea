% Random choices, built on random/1 and random_between/3.

:- module(random, [
    random/3,
    maybe/0,
    maybe/1,
    maybe/2,
    random_member/2,
    random_select/3,
    random_permutation/2,
    randset/3,
    randseq/3
]).

%!  random(+Low, +High, -Number)
%   Number is at least Low and less than High. It is an integer if both of them
%   are, and otherwise a float.
random(Low, High, Number) :-
    must_be(number, Low),
    must_be(number, High),
    (   integer(Low),
        integer(High)
    ->  Number is Low + random(High - Low)
    ;   random(Fraction),
        Number is Low + Fraction * (High - Low)
    ).

%!  maybe
%   Succeeds half of the time.
maybe :-
    maybe(1, 2).

%!  maybe(+Probability)
%   Succeeds with a probability from 0.0 to 1.0.
maybe(Probability) :-
    must_be(number, Probability),
    (   Probability >= 0,
        Probability =< 1
    ->  random(Fraction),
        Fraction < Probability
    ;   type_error(between(0.0, 1.0), Probability)
    ).

%!  maybe(+K, +N)
%   Succeeds K times in N.
maybe(K, N) :-
    must_be(nonneg, K),
    must_be(nonneg, N),
    (   K =< N
    ->  random(N) < K
    ;   domain_error(not_less_than_zero, N - K)
    ).

% ---- Lists ----

%!  random_member(-Item, +List)
%   Item is one of List. Fails if List is empty.
random_member(Item, List) :-
    random_index(List, Index),
    nth1(Index, List, Item).

%!  random_select(-Item, +List, -Others)
%!  random_select(+Item, -List, +Others)
%   Takes an item out of List, or puts Item in somewhere among Others.
random_select(Item, List, Others) :-
    (   is_list(Others),
        \+ is_list(List)
    ->  random_index([Item|Others], Index)
    ;   random_index(List, Index)
    ),
    nth1(Index, List, Item, Others).

random_index(List, Index) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    random_between(1, Length, Index).

%!  random_permutation(+List, -Permuted)
%!  random_permutation(-List, +Permuted)
%   The lists have the same items, and every order is as likely as any other.
random_permutation(List, Permuted) :-
    (   is_list(Permuted),
        \+ is_list(List)
    ->  shuffle(Permuted, List)
    ;   must_be(list, List),
        shuffle(List, Permuted)
    ).

shuffle(List, Shuffled) :-
    maplist(with_random_key, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

with_random_key(Item, Key-Item) :-
    random(Key).

% ---- Samples ----

%!  randset(+Count, +Max, -Set)
%   Set has Count different integers from 1 to Max, in rising order. Fails if
%   there are not so many.
randset(Count, Max, Set) :-
    must_be(nonneg, Count),
    must_be(integer, Max),
    Count =< Max,
    Top is Max - Count + 1,
    empty_assoc(None),
    sample(Top, Max, None, Chosen),
    assoc_to_keys(Chosen, Set).

% Floyd's algorithm: each round draws from 1 to Top, and takes Top itself if it
% draws a number again.
sample(Top, Max, Chosen0, Chosen) :-
    (   Top > Max
    ->  Chosen = Chosen0
    ;   random_between(1, Top, Drawn),
        (   get_assoc(Drawn, Chosen0, _)
        ->  put_assoc(Top, Chosen0, chosen, Chosen1)
        ;   put_assoc(Drawn, Chosen0, chosen, Chosen1)
        ),
        Next is Top + 1,
        sample(Next, Max, Chosen1, Chosen)
    ).

%!  randseq(+Count, +Max, -List)
%   Like randset/3, in a random order.
randseq(Count, Max, List) :-
    randset(Count, Max, Set),
    shuffle(Set, List).
