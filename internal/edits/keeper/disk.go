package keeper

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"reproduce/internal/edits"
	"reproduce/internal/whole"
)

var errOvertaken = errors.New("another program keeps changing it")

// replace puts next in the place of a file that still holds was, keeping its permissions and any link to it.
func replace(path string, was, next []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	// Renaming would get round a file that is read-only, or that a spreadsheet has locked.
	if file, err := os.OpenFile(path, os.O_WRONLY, 0); err == nil {
		_ = file.Close() // nothing was written
	} else if !errors.Is(err, fs.ErrNotExist) {
		return errors.Unwrap(err)
	}
	draft, err := whole.Stage(path, path, whole.Bytes(next))
	if err != nil {
		return err
	}
	defer draft.Discard()
	defer lockFolder(filepath.Dir(path))()
	if now, err := os.ReadFile(path); err == nil && !bytes.Equal(now, was) {
		return errOvertaken
	}
	return draft.Commit()
}

// lockFolder keeps a second notebook from renaming between a check and a rename, where the system can lock a folder.
func lockFolder(dir string) (unlock func()) {
	ctx, stop := context.WithTimeout(context.Background(), time.Second)
	defer stop()
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	_, _ = lock.TryLockContext(ctx, time.Millisecond) // without the lock, the check still leaves only an instant
	return func() { _ = lock.Close() }
}

// Create makes a table without edits, if there is no such file.
func Create(path string) (made bool, err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	_, err = file.WriteString(edits.Header + "\n")
	return true, errors.Join(err, file.Close())
}

func journalPath(cacheDir, path string) string {
	absolute, err := filepath.Abs(path)
	if cacheDir == "" || err != nil {
		return ""
	}
	sum := sha256.Sum256([]byte(absolute))
	return filepath.Join(cacheDir, "notebook", hex.EncodeToString(sum[:16])+".json")
}

func readJournal(path string) map[ID]edits.Row {
	var rows []edits.Row
	if text, err := os.ReadFile(path); err != nil || json.Unmarshal(text, &rows) != nil {
		rows = nil
	}
	written := map[ID]edits.Row{}
	for _, row := range rows {
		written[IDOf(row.Edit)] = row
	}
	return written
}

// writeJournal may fail: the edits are in their own file by then.
func (k *Keeper) writeJournal() {
	rows := []edits.Row{}
	for _, row := range k.written {
		rows = append(rows, row)
	}
	if text, err := json.Marshal(rows); err == nil && k.journalPath != "" && os.MkdirAll(filepath.Dir(k.journalPath), 0o777) == nil {
		_ = whole.Write(k.journalPath, "", whole.Bytes(text))
	}
}
