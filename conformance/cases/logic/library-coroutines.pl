% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Goals that wait: dif/2, freeze/2 and when/2.
?- dif(X, b), member(X, [a, b, c]).
?- dif(_X, _Y), _X = _Y.
?- dif(f(X, Y), f(1, 2)), member(X-Y, [1-2, 1-3, 2-2]).
?- dif(_X, _Y), _X = f(A), _Y = f(B), A = 1, member(B, [1, 2]).
?- dif(f(_X, _Y), f(_Y, _Z)), _X = _Z, _Y = _Z.
?- freeze(X, writeln(got(X))), writeln(before), X = 1.
?- freeze(X, writeln(first)), freeze(X, writeln(second)), X = _Y, _Y = go.
?- freeze(X, X > 1), member(X, [1, 2]).
?- freeze(X, member(Y, [a, b])), X = 1.
?- freeze(X, true), frozen(X, _G), _G = freeze(_Y, _), _Y == X, X = 1.
?- frozen(_, G).
?- when(ground(X + Y), S is X + Y), X = 1, var(S), Y = 2.
?- when((nonvar(X) ; nonvar(Y)), writeln(once)), X = 1, Y = 2.
?- when((nonvar(X), nonvar(Y)), writeln(both)), X = 1, writeln(one), Y = 2.
?- when(?=(X, Y), writeln(decided)), X = Y, writeln(after), X = 1.
?- when(?=(f(X, Y), f(1, 2)), writeln(decided)), Y = 3, writeln(after), X = 1.
?- catch(when(soon, true), error(E, _), true).
