% oracle: SWI-Prolog 9.0.4
noting(Goal) :- setup_call_cleanup(write(setup), Goal, writeln(cleanup)).

?- noting(true), writeln(after).
?- noting(fail).
?- noting(member(X, [1, 2])), writeln(X).
?- once(noting(member(X, [1, 2]))), writeln(cut).
?- catch(noting(throw(ball)), Ball, writeln(caught)).
?- catch((noting(member(_, [1, 2])), throw(later)), Ball, writeln(caught)).
?- catch(call_cleanup(true, throw(inside)), Ball, true).
?- call_cleanup(true, catch(throw(own), own, writeln(handled))), X = on.
?- noting(noting(member(X, [1, 2]))), !.
