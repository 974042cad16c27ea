% An operator of its own, a grammar for orders, and a database of what is sold.
:- op(700, xfx, costs).
:- dynamic sold/1.

tea costs 2.5.
cake costs 4.

order([Item|Items]) --> [Item], { Item costs _ }, more(Items).

more([]) --> [].
more(Items) --> [and], order(Items).

sell(Words) :-
    phrase(order(Items), Words),
    forall(member(Item, Items), assertz(sold(Item))).

takings(Total) :-
    aggregate_all(sum(Price), (sold(Item), Item costs Price), Total).

:- sell([tea, and, cake, and, tea]).

?- sell([cake]), takings(Total).
