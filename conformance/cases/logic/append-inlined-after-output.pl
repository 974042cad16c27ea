% oracle: SWI-Prolog 9.0.4
% The only call of append/3 is inlined, and must still see the cells that it has linked.
?- format(user_output, "first~n", []), append([a], [b], List).
