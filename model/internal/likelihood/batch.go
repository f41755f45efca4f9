// Package likelihood makes passes over the events, for the log-likelihood, its
// derivatives and the residuals.
//
// A pass takes a batch of gaps at a time. psi and phi are weighted sums of the
// batch's columns: the baseline's, weighted by mu, and the kernel's, weighted by
// the alphas. The batch's observation turns them into terms of the likelihood,
// and the derivatives are sums of products of those terms and columns.
package likelihood

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A Batch is a block of gaps, made ready for one type's likelihood.
type Batch struct {
	events.Block
	law.Exact
	Tau       []float64
	Responses []kernel.Response // by scale, then by the type that causes them
}

// baseline returns what a base rate of 1 adds to psi or to phi.
func (b *Batch) baseline(side int) []float64 {
	if side == kernel.Phi {
		return b.Tau
	}
	return column.Ones[:len(b.Tau)]
}

var zeros = column.Constant(0)

// lacks reports whether a side is zero throughout, as phi is in rows that take no time.
func (b *Batch) lacks(side int) bool { return side == kernel.Phi && &b.Tau[0] == &zeros[0] }

// Psi returns psi at the end of each gap.
func (b *Batch) Psi(ws *column.Workspace, in *process.Intensity) []float64 {
	return b.weightedSum(ws, in, kernel.Psi)
}

// Phi returns the integral of psi over each gap.
func (b *Batch) Phi(ws *column.Workspace, in *process.Intensity) []float64 {
	return b.weightedSum(ws, in, kernel.Phi)
}

func (b *Batch) weightedSum(ws *column.Workspace, in *process.Intensity, side int) []float64 {
	sum, weight := b.baseline(side), in.Mu
	if b.lacks(side) {
		return sum
	}
	next, out := 0, ws.Column()
	for _, s := range in.Scales {
		for _, alpha := range s.Alpha {
			vec.Combine(out, weight, sum, alpha, b.Responses[next][side][jet.Value])
			sum, weight, next = out, 1, next+1
		}
	}
	return out
}

// A Visitor is given each batch of a pass. Its columns are good until it returns.
type Visitor func(part int, ws *column.Workspace, b *Batch)

// A Dataset is the events, or a sample that stands for them. It serves one pass at a time.
type Dataset interface {
	// Parts is the number of parts that may be visited at once.
	Parts() int
	// Weight is the gaps that a row stands for, on average.
	Weight() float64
	// Each visits the batches of an intensity, in order within each part. It stops
	// early when the job is cancelled.
	Each(j parallel.Job, in *process.Intensity, visit Visitor)
}
