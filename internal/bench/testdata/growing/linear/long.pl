% A proof whose sequents grow, which the checker needs in full.
times(z, M) o- top.
times(s(N), M) o- add(M, N, M).
add(z, N, M) o- times(N, M).
add(s(K), N, M) o- add(K, N, M) | token | token | token | token | token | token | token | token.
square(N) o- times(N, N).
?- square(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(s(z))))))))))))))))))))))))))))))).
