; oracle: worked out from the rules of the language
(printf "~s ~S ~s ~s~%" "plain" "" "a\"b" "c\\d")
(printf "~s ~A~~~n" "e\nf" (substring "αβγδε" 1 4))
