% The length of a list, and sorting.

:- module(sorting, [
    is_list/1,
    length/2,
    msort/2,
    sort/2,
    keysort/2,
    sort/4,
    predsort/3
]).

:- meta_predicate
    predsort(3, ?, ?).

%!  is_list(@Term)
%   Term is a list that ends in [], and not in a variable or anything else.
is_list(Term) :-
    '$end_of'(Term, End),
    End == [].

%!  length(?List, ?Length)
%   List has Length items. A list that ends in a variable is completed with new
%   variables: to the given length, or else to each length in turn.
length(List, Length) :-
    (   var(Length)
    ->  true
    ;   '$check_integer'(Length)
    ),
    (   '$length_of'(List, Known)
    ->  Length = Known
    ;   complete(List, Length)
    ).

% The same for a list that does not end in [].
complete(List, Length) :-
    '$cell_count'(List, Known),
    '$end_of'(List, End),
    (   nonvar(End)
    ->  '$type_error'(list, List)
    ;   var(Length)
    ->  End \== Length,
        grow(End, Known, Length)
    ;   '$check_natural'(Length),
        Length >= Known,
        Missing is Length - Known,
        '$fresh_list'(Missing, End)
    ).

% Makes ever longer lists, and adds the length of each to the count so far.
grow([], Length, Length).
grow([_|Tail], Length0, Length) :-
    Length1 is Length0 + 1,
    grow(Tail, Length1, Length).

% ---- Sorting ----

%!  msort(+List, -Sorted)
%   Sorted has all the items of List, in the standard order of terms.
msort(List, Sorted) :-
    '$check_list'(List),
    '$sorted_items'(List, Sorted).

%!  sort(+List, -Sorted)
%   Like msort/2, but keeps only one of the items that are identical.
sort(List, Sorted) :-
    '$check_list'(List),
    '$sorted_set'(List, Sorted).

%!  keysort(+Pairs, -Sorted)
%   Sorts pairs of the form Key-Value by their keys alone. Pairs with the same
%   key stay in the order that they had.
keysort(Pairs, Sorted) :-
    '$check_list'(Pairs),
    '$sorted_pairs'(Pairs, Sorted).

%!  sort(+Key, +Order, +List, -Sorted)
%   Sorts by the argument at the position Key, or by the whole item if that is 0.
%   The Order @< or @> keeps only the first item with each key, and @=< or @>=
%   keeps them all, in the order that they had.
sort(Key, Order, List, Sorted) :-
    '$check_natural'(Key),
    '$check_list'(List),
    must_be(atom, Order),
    with_keys(List, Key, Pairs),
    (   ordered(Order, Pairs, Ordered)
    ->  pairs_values(Ordered, Sorted)
    ;   domain_error(order, Order)
    ).

with_keys([], _, []).
with_keys([Item|Items], Position, [Key-Item|Pairs]) :-
    (   Position =:= 0
    ->  Key = Item
    ;   arg(Position, Item, Argument)
    ->  Key = Argument
    ;   throw(error(existence_error(argument, Position, Item), _))
    ),
    with_keys(Items, Position, Pairs).

ordered(@=<, Pairs, Rising) :-
    keysort(Pairs, Rising).
ordered(@>=, Pairs, Falling) :-
    reverse(Pairs, Reversed),
    keysort(Reversed, Rising),
    reverse(Rising, Falling).
ordered(@<, Pairs, Distinct) :-
    keysort(Pairs, Rising),
    first_of_each(Rising, Distinct).
ordered(@>, Pairs, Falling) :-
    ordered(@<, Pairs, Rising),
    reverse(Rising, Falling).

first_of_each([], []).
first_of_each([Key-Item|Pairs], Distinct) :-
    (   Pairs = [Next-_|Later],
        Key == Next
    ->  first_of_each([Key-Item|Later], Distinct)
    ;   Distinct = [Key-Item|Rest],
        first_of_each(Pairs, Rest)
    ).

%!  predsort(:Compare, +List, -Sorted)
%   Sorts by call(Compare, Order, A, B), which gives <, > or =. Of the items that
%   are equal, only the first is kept.
predsort(Compare, List, Sorted) :-
    '$check_list'(List),
    length(List, Length),
    sort_front(Length, Compare, List, [], Result),
    !,
    Sorted = Result.

% Sorts the first Count items, and leaves the rest.
sort_front(0, _, Rest, Rest, []) :-
    !.
sort_front(1, _, [Only|Rest], Rest, [Only]) :-
    !.
sort_front(Count, Compare, List, Rest, Sorted) :-
    Half is Count // 2,
    Other is Count - Half,
    sort_front(Half, Compare, List, Middle, Left),
    sort_front(Other, Compare, Middle, Rest, Right),
    merge(Left, Right, Compare, Sorted).

merge([], Right, _, Right) :-
    !.
merge(Left, [], _, Left) :-
    !.
merge([A|As], [B|Bs], Compare, Merged) :-
    call(Compare, Order, A, B),
    !,
    merge(Order, A, As, B, Bs, Compare, Merged).

merge(<, A, As, B, Bs, Compare, [A|Merged]) :-
    merge(As, [B|Bs], Compare, Merged).
merge(=, A, As, _, Bs, Compare, [A|Merged]) :-
    merge(As, Bs, Compare, Merged).
merge(>, A, As, B, Bs, Compare, [B|Merged]) :-
    merge([A|As], Bs, Compare, Merged).
