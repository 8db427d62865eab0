% Every word over two letters, in both directions.
w([], X) o- top.
w([a|T], f(X)) o- w(T, X).
w([b|T], g(X)) o- w(T, X).
v(T) o- v([a|T]).
v(T) o- v([b|T]) | bot.
?- v([]).
