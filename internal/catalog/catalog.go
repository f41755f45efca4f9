// Package catalog declares each of hxsql's SQL functions once: its code, its
// signature, its options and its documentation. Registration, hxsql_functions()
// and the reference page all come from here.
//
// A function is one file, which bears its name. It takes SQL values, calls
// package model, and returns SQL values. The package does not link the driver,
// so that a loadable extension can use it.
package catalog

import (
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
)

// Name is the name of the extension.
const Name = "hxsql"

// A Kind says how a function is called.
type Kind string

// The kinds. A Macro exists only on a connection that package udf has given it to.
const (
	Aggregate Kind = "aggregate"
	Scalar    Kind = "scalar"
	Table     Kind = "table"
	Macro     Kind = "macro"
)

// An Entry is one way to call a function.
type Entry struct {
	Name        string
	Kind        Kind
	Arguments   string // as they are written in a call
	Returns     string
	Description string
	Options     []*Option
	Example     string // a query that runs in an empty database

	// Hidden marks a helper of a macro, which is registered but not listed.
	Hidden bool
	// Code is what DuckDB runs, without its name. A Macro has none.
	Code duck.Function
}

// Signature returns the entry as a call.
func (e Entry) Signature() string {
	call := e.Name + "(" + e.Arguments + ")"
	if e.Kind == Table || e.Kind == Macro {
		return "FROM " + call
	}
	return call
}

// entries lists the catalogue in the order of the reference page.
func entries() []Entry {
	return append([]Entry{
		hxFitEntry(), hxBranching(), hxKernel(), hxBaseline(),
		hxFilter(), hxFilterMacro(), hxForecast(), hxForecastMacro(),
		hawkesFit(), flexFit(), flexLoglik(), flexResiduals(), flexResidualsMacro(),
		hawkesFitMulti(), flexFitMulti(), flexLoglikMulti(), flexResidualsMulti(), flexResidualsMultiMacro(),
		flexDiagnose(), flexForecast(),
		flexSimulate(), flexSimulateList(), fhsSimulate(), fhsSimulateMacro(),
		sparseSample(), sparseSampleMacro(), hawkesVol(), flexVol(), realizedVol(),
		flexPDF(), flexCDF(), flexQuantile(), flexIntensity(),
		hxsqlFunctions(), hxsqlSettings(), hxsqlVersion(),
	}, added...)
}

var added []Entry

// Add extends the catalogue with functions that need the driver. Call it while
// the program initialises.
func Add(more ...Entry) { added = append(added, more...) }

// Entries returns what users can call.
func Entries() []Entry {
	return slices.DeleteFunc(entries(), func(e Entry) bool { return e.Hidden })
}

// Functions returns what a database registers.
func Functions() []duck.Function {
	var functions []duck.Function
	for _, e := range entries() {
		if e.Kind != Macro {
			e.Code.Name = e.Name
			e.Code.SeesClient = e.Hidden // a macro's helper may have to check file access
			functions = append(functions, e.Code)
		}
	}
	return functions
}
