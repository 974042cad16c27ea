# Y = 3 · X1, by calling a subprogram twice.
# cmd: run {} 14
program sum
    Y <- X1
[A] IF X2 = 0 GOTO E
    X2 <- X2 - 1
    Y <- Y + 1
    GOTO A
end
Z <- sum(X, X)
Y <- sum(Z, X)
