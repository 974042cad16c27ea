% oracle: SWI-Prolog 9.0.4
?- catch(call_cleanup(throw(first), throw(second)), Ball, true).
?- catch((call_cleanup(member(_, [1, 2]), throw(second)), throw(first)), Ball, true).
?- catch(call_cleanup(call_cleanup(throw(first), throw(second)), writeln(outer)), Ball, true).
