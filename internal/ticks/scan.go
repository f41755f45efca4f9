package ticks

import (
	"context"
	"fmt"
	"io"
)

// A Scan reads a Table in order. One goroutine cuts the files into blocks,
// and others parse a few blocks ahead of the caller.
type Scan struct {
	ctx     context.Context //nolint:containedctx // it bounds the scan's goroutines
	cancel  context.CancelFunc
	pending chan chan parsed // the blocks, in the files' order
	ready   []Batch
}

// parsed is what became of a block.
type parsed struct {
	batches []Batch
	err     error
}

// Scan starts to read the given columns on about so many cores. Only those
// columns are parsed, so a fault in another does no harm. The caller must call Close.
func (t *Table) Scan(ctx context.Context, columns []int, workers int) *Scan {
	s := &Scan{pending: make(chan chan parsed, 2*max(1, workers))}
	s.ctx, s.cancel = context.WithCancel(ctx)
	go func() {
		defer close(s.pending)
		if _, err := guarded(func() ([]Batch, error) { return nil, s.cut(t, columns) }); err != nil {
			s.start(func() ([]Batch, error) { return nil, err })
		}
	}()
	return s
}

// cut starts the parsing of each block.
func (s *Scan) cut(t *Table, columns []int) error {
	for _, p := range t.parts {
		fillers := make([]filler, len(columns))
		for i, column := range columns {
			fillers[i] = t.filler(p, t.Columns[column])
		}
		for block, err := range p.file.Blocks() {
			if err != nil {
				return err
			}
			if !s.start(func() ([]Batch, error) { return t.readBlock(block, fillers) }) {
				return nil
			}
		}
	}
	return nil
}

// start queues a job once there is room, and reports whether the scan goes on.
func (s *Scan) start(job func() ([]Batch, error)) bool {
	result := make(chan parsed, 1)
	select {
	case <-s.ctx.Done():
		return false
	case s.pending <- result:
	}
	go func() {
		batches, err := guarded(job)
		result <- parsed{batches, err}
	}()
	return true
}

// guarded turns a panic into an error, since no file may end the host's process.
func guarded(job func() ([]Batch, error)) (batches []Batch, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error in the file reader: %v", cause)
		}
	}()
	return job()
}

// Next returns the next batch, or io.EOF.
func (s *Scan) Next() (Batch, error) {
	for len(s.ready) == 0 {
		result, more := <-s.pending
		if err := s.ctx.Err(); err != nil {
			return Batch{}, err
		}
		if !more {
			return Batch{}, io.EOF
		}
		block := <-result
		if block.err != nil {
			return Batch{}, block.err
		}
		s.ready = block.batches
	}
	batch := s.ready[0]
	s.ready = s.ready[1:]
	return batch, nil
}

// Close stops the scan, and returns when its files are closed.
func (s *Scan) Close() {
	s.cancel()
	for result := range s.pending {
		<-result
	}
}
