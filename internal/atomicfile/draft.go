package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// A draft is the file that takes the content until it is complete.
type draft struct {
	path   string      // the destination as the user named it
	target string      // the same, absolute and with links resolved
	name   string      // where the content goes; the target itself if that is a device or pipe
	old    fs.FileInfo // the file being replaced, if any
}

func newDraft(path string) (draft, error) {
	d := draft{path: path, target: path}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return draft{}, err
	case old.IsDir():
		return draft{}, errors.New("it is a folder; name a file")
	case !old.Mode().IsRegular():
		d.name = path
		return d, nil
	default:
		d.old = old
		if d.target, err = filepath.EvalSymlinks(path); err != nil {
			return draft{}, err
		}
	}

	if d.target, err = anchored(d.target); err != nil {
		return draft{}, err
	}
	dir, base := filepath.Split(d.target)
	d.name = dir + draftPrefix(base) + writer() + rand.Text() + ".tmp"
	mode := fs.FileMode(0o666) // less the umask, as for any new file
	if d.old != nil {
		mode = 0o600 // private until it is given the old file's permissions
	}
	file, err := os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return draft{}, err
	}
	return d, file.Close()
}

// anchored makes a path independent of the working folder, which may change
// before a draft is done. filepath.Abs would take the .. after a link by its spelling.
func anchored(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	dir, err := os.Getwd()
	return dir + string(filepath.Separator) + path, err
}

func (d draft) inPlace() bool { return d.name == d.target }

// publish syncs before it renames: otherwise a power cut could leave the new
// name on an empty file, and a full network disk could go unnoticed.
func (d draft) publish() error {
	if d.inPlace() {
		return nil
	}
	file, err := os.OpenFile(d.name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if d.old != nil {
		err = file.Chmod(d.old.Mode().Perm())
	}
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(d.name, d.target); err != nil {
		return err
	}
	dir, _ := filepath.Split(d.target)
	return syncFolder(dir)
}

// syncFolder makes a rename outlast a power cut, where the folder may be read
// and its file system can do so. A test replaces it.
var syncFolder = func(dir string) error {
	folder, err := os.Open(dir)
	if err == nil {
		err = errors.Join(folder.Sync(), folder.Close())
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

func (d draft) discard() {
	if !d.inPlace() {
		_ = os.Remove(d.name) // already gone once published
	}
}
