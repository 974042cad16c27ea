% Grammar rules that take other rules as arguments.

:- module(dcg_high_order, [
    sequence//2,
    sequence//3,
    sequence//5,
    optional//2,
    foreach//2,
    foreach//3
]).

:- meta_predicate
    sequence(3, ?, ?, ?),
    sequence(3, //, ?, ?, ?),
    sequence(//, 3, //, //, ?, ?, ?),
    optional(//, //, ?, ?),
    foreach(0, //, ?, ?),
    foreach(0, //, //, ?, ?),
    instances(?, ?, ?, //, //, ?, ?).

%!  sequence(:Element, ?Items)//
%   call(Element, Item) for each of Items. It reads as many as it can, and fewer
%   on backtracking.
sequence(Element, [Item|Items]) -->
    call(Element, Item),
    sequence(Element, Items).
sequence(_, []) -->
    [].

%!  sequence(:Element, :Separator, ?Items)//
%   The same with Separator between the items. Once it has read a separator,
%   another item must follow.
sequence(Element, Separator, Items) -->
    (   { Items = [Item|Rest] },
        call(Element, Item)
    *-> (   { Rest = [_|_] },
            phrase(Separator)
        ->  !,
            sequence(Element, Separator, Rest)
        ;   { Rest = [] }
        )
    ;   { Items = [] }
    ).

%!  sequence(:Start, :Element, :Separator, :End, ?Items)//
%   The same between Start and End, as in sequence(`[`, digit, `,`, `]`, Ds).
sequence(Start, Element, Separator, End, Items) -->
    phrase(Start),
    sequence(Element, Separator, Items),
    phrase(End),
    !.

%!  optional(:Match, :Default)//
%   Match if it is there, and otherwise Default, which often only binds a
%   variable: optional(integer(N), {N = 0}).
optional(Match, Default) -->
    (   phrase(Match)
    ->  []
    ;   phrase(Default)
    ).

%!  foreach(:Generator, :Element)//
%   An instance of Element for each answer of Generator, as in foreach/2.
foreach(Generator, Element) -->
    foreach(Generator, Element, []).

%!  foreach(:Generator, :Element, :Separator)//
%   The same with Separator between the instances.
foreach(Generator, Element, Separator) -->
    { term_variables(Generator, Varying),
      term_variables(Varying-Element, All),
      append(Varying, Shared, All),
      findall(Varying, Generator, Answers)
    },
    instances(Answers, Varying, Shared, Element, Separator).

instances([], _, _, _, _) -->
    [].
instances([Answer|Answers], Varying, Shared, Element, Separator) -->
    { copy_term_nat(Varying-Shared-Element, Answer-Shared-Instance) },
    phrase(Instance),
    (   { Answers == [] }
    ->  []
    ;   phrase(Separator),
        instances(Answers, Varying, Shared, Element, Separator)
    ).
