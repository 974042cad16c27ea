% Lists of pairs, each of the form Key-Value.

:- module(pairs, [
    pairs_keys_values/3,
    pairs_keys/2,
    pairs_values/2,
    group_pairs_by_key/2,
    transpose_pairs/2,
    map_list_to_pairs/3
]).

:- meta_predicate
    map_list_to_pairs(2, ?, ?),
    add_keys(?, 2, ?).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values)
%   Keys and Values are the two sides of Pairs. Any of the three may be given.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs)
    ->  along_pairs(Pairs, Keys, Values)
    ;   nonvar(Keys)
    ->  along_keys(Keys, Values, Pairs)
    ;   along_values(Values, Keys, Pairs)
    ).

% These three say the same. Each has another list first, and leaves no choice
% point if that list is given.
along_pairs([], [], []).
along_pairs([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    along_pairs(Pairs, Keys, Values).

along_keys([], [], []).
along_keys([Key|Keys], [Value|Values], [Key-Value|Pairs]) :-
    along_keys(Keys, Values, Pairs).

along_values([], [], []).
along_values([Value|Values], [Key|Keys], [Key-Value|Pairs]) :-
    along_values(Values, Keys, Pairs).

%!  pairs_keys(?Pairs, ?Keys)
%   Keys has the key of each pair.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :-
    pairs_keys(Pairs, Keys).

%!  pairs_values(?Pairs, ?Values)
%   Values has the value of each pair.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :-
    pairs_values(Pairs, Values).

%!  group_pairs_by_key(+Pairs, -Groups)
%   Groups has a pair Key-Values for each run of pairs with identical keys:
%   group_pairs_by_key([a-1, a-2, b-3], [a-[1, 2], b-[3]]).
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    values_of_run(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

values_of_run(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Later],
        Next == Key
    ->  Values = [Value|More],
        values_of_run(Later, Key, More, Rest)
    ;   Values = [],
        Rest = Pairs
    ).

%!  transpose_pairs(+Pairs, -Transposed)
%   Transposed has each pair turned round, sorted by its new key.
transpose_pairs(Pairs, Transposed) :-
    along_pairs(Pairs, Keys, Values),
    along_keys(Values, Keys, Turned),
    keysort(Turned, Transposed).

%!  map_list_to_pairs(:KeyOf, +List, -Pairs)
%   Pairs has Key-Item for each Item of List, where call(KeyOf, Item, Key).
map_list_to_pairs(KeyOf, List, Pairs) :-
    add_keys(List, KeyOf, Pairs).

add_keys([], _, []).
add_keys([Item|Items], KeyOf, [Key-Item|Pairs]) :-
    call(KeyOf, Item, Key),
    add_keys(Items, KeyOf, Pairs).
