// Lists the files from a file picker or a drop.
import type { Picked } from './read-files.ts';

export const fromInput = (files: FileList | null): Picked[] =>
  Array.from(files ?? [], (file) => ({
    file,
    path: file.webkitRelativePath || file.name,
    inFolder: Boolean(file.webkitRelativePath),
  }));

async function walk(entry: FileSystemEntry, inFolder: boolean): Promise<Picked[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1), inFolder }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const picked: Picked[][] = [];
  // The browser returns a folder's entries a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return picked.flat();
    for (const child of entries) picked.push(await walk(child, true));
  }
}

/** Call this during the drop event, as a browser empties `transfer` afterwards. */
export async function fromDrop(transfer: DataTransfer): Promise<Picked[]> {
  const entries = Array.from(transfer.items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return fromInput(transfer.files);
  return (await Promise.all(entries.map((entry) => walk(entry, false)))).flat();
}
