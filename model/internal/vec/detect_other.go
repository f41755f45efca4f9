//go:build !amd64 || noasm

package vec

func detect() instructionSet { return scalar }
