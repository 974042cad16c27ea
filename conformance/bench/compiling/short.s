# Y = X1 · X2, by ones. Z keeps what X2 loses, to give it back.
# cmd: run {} 6 7
[A] IF X1 = 0 GOTO E
    X1 <- X1 - 1
[B] IF X2 = 0 GOTO C
    X2 <- X2 - 1
    Y <- Y + 1
    Z <- Z + 1
    GOTO B
[C] IF Z = 0 GOTO A
    Z <- Z - 1
    X2 <- X2 + 1
    GOTO C
