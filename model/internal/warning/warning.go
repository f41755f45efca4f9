// Package warning words what a fit finds wrong with its data. A warning leaves the status and the estimates alone.
package warning

// A Code names a kind of warning.
type Code string

// The codes.
const (
	Clock   Code = "clock"   // rounding is coarse enough to move the estimates
	Drift   Code = "drift"   // the excitation cannot be told from a changing base rate
	Breaks  Code = "breaks"  // the series has nights or pauses that sessions should mark
	Misfit  Code = "misfit"  // the residuals are far from the law, in size as well as significance
	Bounce  Code = "bounce"  // the price's moves mostly undo each other
	Outlier Code = "outlier" // a few jumps make most of the variance

	Unidentified Code = "unidentified" // the law can take the excitation's place, so the branching ratio is not settled
)

// A Warning is a finding and its remedy.
type Warning struct {
	Code            Code
	Finding, Remedy string
}

// String returns the warning as a fit's message has it.
func (w Warning) String() string { return string(w.Code) + ": " + w.Finding + "; " + w.Remedy }
