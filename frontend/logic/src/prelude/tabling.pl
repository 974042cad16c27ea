% What tables need beyond `support/tables.scm`.

:- module(tabling, [
    abolish_all_tables/0
]).

%!  abolish_all_tables
%   Forgets every answer that is tabled.
abolish_all_tables :-
    '$forget_tables'.

% merge_answers(+Modes, +Old, +New, -Merged)
% Makes one answer of two whose index arguments are the same. It fails if that is
% the old one.
merge_answers(Modes, Old, New, Merged) :-
    Old =.. [Name|Olds],
    New =.. [Name|News],
    once(merge_each(Modes, Olds, News, Values)),
    Merged =.. [Name|Values],
    Merged \=@= Old.

merge_each([], [], [], []).
merge_each([Mode|Modes], [Old|Olds], [New|News], [Value|Values]) :-
    merge(Mode, Old, New, Value),
    merge_each(Modes, Olds, News, Values).

merge(Mode, Old, New, Value) :-
    (   Mode == index
    ->  Old = New,
        Value = Old
    ;   Mode == sum
    ->  Value is Old + New
    ;   Mode = lattice(Join)
    ->  closure(Join, Goal),
        call(Goal, Old, New, Value)
    ;   replaces(Mode, Old, New)
    ->  Value = New
    ;   Value = Old
    ).

replaces(last, _, _).
replaces(min, Old, New) :-
    New @< Old.
replaces(max, Old, New) :-
    New @> Old.
replaces(po(Order), Old, New) :-
    closure(Order, Goal),
    \+ call(Goal, Old, New).

closure(Name/_, Name) :-
    !.
closure(Name, Name).
