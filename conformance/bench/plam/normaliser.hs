-- What every twin includes: terms in higher-order abstract syntax, normalised by need.
-- It is text and not a module, so that GHC optimises each program as a whole.

data V = L (V -> V) | Var !Int | V :@ V
data Term = Ix !Int | Lam Term | App Term Term

infixl 9 %
(%) :: V -> V -> V
L f % a = f a
f % a = f :@ a

quote :: Int -> V -> Term
quote d (L f) = Lam (quote (d + 1) (f (Var d)))
quote d (Var l) = Ix (d - l - 1)
quote d (f :@ a) = App (quote d f) (quote d a)

numeral :: Int -> V
numeral n = L $ \f -> L $ \x -> iterate (f %) x !! n

name :: Term -> String
name (Lam (Lam (Ix 1))) = "T"
name (Lam (Lam (Ix 0))) = "F"
name (Lam (Lam body)) = count (0 :: Int) body
  where
    count n (Ix 0) = show n
    count n (App (Ix 1) t) = count (n + 1) t
    count _ _ = error "not a numeral"
name _ = error "not a numeral or a truth value"
