package ticks

import (
	"fmt"
	"io"
	"runtime"
)

// A Scan reads a Table in order. One goroutine cuts the files into blocks,
// and others parse a few blocks ahead of the caller.
type Scan struct {
	closed  chan struct{}
	cores   chan struct{}    // holds a token for each block that is being parsed
	pending chan chan parsed // the blocks, in the files' order
	ready   []Batch
}

// parsed is what became of a block.
type parsed struct {
	batches []Batch
	err     error
	finish  func(*Batch) // what must be done in the rows' order, if anything
}

// Scan starts to read the given columns on so many cores. Only those
// columns are parsed, so a fault in another does no harm. The caller must call Close.
func (t *Table) Scan(columns []int, workers int) *Scan {
	workers = min(max(workers, 1), runtime.GOMAXPROCS(0))
	s := &Scan{closed: make(chan struct{}), cores: make(chan struct{}, workers), pending: make(chan chan parsed, 2*workers)}
	go func() {
		defer close(s.pending)
		if _, err := guarded(func() ([]Batch, error) { return nil, s.cut(t, columns) }); err != nil {
			s.start(func() ([]Batch, error) { return nil, err }, nil)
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
		fillers, finish := t.carryDays(p, columns, fillers)
		for block, err := range p.file.Blocks() {
			if err != nil {
				return err
			}
			if !s.start(func() ([]Batch, error) { return t.readBlock(block, fillers) }, finish) {
				return nil
			}
		}
	}
	return nil
}

// start queues a job once there is room, and reports whether the scan goes on.
func (s *Scan) start(job func() ([]Batch, error), finish func(*Batch)) bool {
	result := make(chan parsed, 1)
	select {
	case <-s.closed:
		return false
	case s.pending <- result:
	}
	go func() {
		s.cores <- struct{}{}
		batches, err := guarded(job)
		<-s.cores
		result <- parsed{batches, err, finish}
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
		if !more {
			return Batch{}, io.EOF
		}
		block := <-result
		if block.err != nil {
			return Batch{}, block.err
		}
		s.ready = block.batches
		for i := 0; block.finish != nil && i < len(s.ready); i++ {
			block.finish(&s.ready[i])
		}
	}
	batch := s.ready[0]
	s.ready = s.ready[1:]
	return batch, nil
}

// Close stops the scan, and returns when its files are closed.
func (s *Scan) Close() {
	close(s.closed)
	for result := range s.pending {
		<-result
	}
}
