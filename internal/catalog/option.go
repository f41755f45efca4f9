package catalog

// An Option is a key of a function's opts.
type Option struct {
	Name        string
	Description string
	Default     string
	Values      []string // all that it takes, if it is a choice among words
}
