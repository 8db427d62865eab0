% Runs each case(Name, Program, Query) that it reads, in a module of its own, and writes one line
% for it: the output, with each solution where it was found, and then any exception.

main :-
    read(Case),
    (   Case = case(Name, Program, Query)
    ->  run(Name, Program, Query), nl, main
    ;   true
    ).

% The generated programs draw many warnings of style.
:- multifile user:message_hook/3.
user:message_hook(_, warning, _).

run(Module, Program, Query) :-
    open_string(Program, Stream),
    load_files(Module:Module, [stream(Stream)]),
    close(Stream),
    term_string((Shown = Shown, Goal), Query),
    catch(forall(Module:Goal, solution(Shown)), Ball, exception(Ball)).

solution(Shown) :- write('<'), numbered(Shown), write('>').

exception(error(Formal, _)) :- !, write('!'), numbered(Formal).
exception(Ball) :- write('!'), numbered(Ball).

numbered(Term) :-
    copy_term(Term, Copy, _),
    term_variables(Copy, Variables),
    foldl(name_variable, Variables, 0, _),
    writeq(Copy).

name_variable(Name, N, Next) :- atom_concat(v, N, Name), Next is N + 1.
