% cmd: run {} --decide
% Left recursion over a graph with a cycle, where depth-first search would not end.
road(mill, bridge).
road(bridge, market).
road(market, mill).
road(market, harbour).

route(From, To) :- route(From, Via), road(Via, To).
route(From, To) :- road(From, To).

?- route(mill, To).
?- route(harbour, To).
