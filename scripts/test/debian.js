// Unpacks Debian packages into a folder of the user's. It needs no root, runs no package's scripts and starts no service.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const quote = (text) => `'${text.replaceAll("'", `'\\''`)}'`;
const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);

/** apt with the system's sources and its record of what is installed, but with lists and downloads in `scratch`. */
export function privateApt(scratch) {
  for (const name of ['lists', 'archives']) mkdirSync(join(scratch, name, 'partial'), { recursive: true });
  const settings = join(scratch, 'apt.conf');
  // The system's hooks write to system folders, and apt's own user may not be able to enter this one.
  writeFileSync(
    settings,
    `Dir::State::Lists "${scratch}/lists"; Dir::Cache "${scratch}"; Dir::Cache::Archives "archives";
    Dir::State::extended_states "${scratch}/states"; Dir::Log "${scratch}";
    Debug::NoLocking "true"; APT::Sandbox::User "root"; Acquire::Languages "none"; Acquire::Retries "3";
    #clear APT::Update;
    #clear DPkg;
    `,
  );
  const apt = (...args) =>
    execFileSync('apt-get', ['-qq', '-c', settings, ...args], {
      cwd: join(scratch, 'archives'),
      stdio: ['ignore', 'inherit', 'inherit'],
    });
  try {
    apt('update');
  } catch {
    // One dead source fails the update, and the others may still have the package.
  }

  /** Leaves the package in `folder`, with a script named `run` that starts its program. */
  return function unpack({ name, program, calledAs, libraries }, folder) {
    if (libraries)
      apt('install', '--download-only', '--reinstall', '--no-install-recommends', '-y', name, ...libraries);
    else apt('download', name);
    const files = mkdtempSync(join(scratch, 'files-'));
    for (const archive of filesIn(join(scratch, 'archives')).filter((file) => file.endsWith('.deb'))) {
      const path = join(scratch, 'archives', archive);
      // The C library works only with the system's own loader.
      if (!archive.startsWith('libc6_')) execFileSync('dpkg-deb', ['--extract', path, files]);
      rmSync(path);
    }
    writeFileSync(join(files, 'fonts.conf'), fontSettings(folder));
    writeFileSync(join(files, 'run'), launcher(files, folder, program, calledAs), { mode: 0o755 });
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(dirname(folder), { recursive: true });
    renameSync(files, folder);
  };
}

function launcher(files, folder, program, calledAs = program) {
  const libraries = ['lib', 'usr/lib']
    .flatMap((parent) => filesIn(join(files, parent)).map((name) => `${parent}/${name}`))
    .filter((path) => path.includes('-linux-'))
    .flatMap((path) => [path, ...['nss', 'pulseaudio', 'blas', 'lapack'].map((name) => `${path}/${name}`)])
    .concat(dirname(program));
  return `#!/usr/bin/env bash
export LD_LIBRARY_PATH=${quote(libraries.map((path) => join(folder, path)).join(':'))}
export FONTCONFIG_FILE=${quote(join(folder, 'fonts.conf'))}
exec -a ${quote(join(folder, calledAs))} ${quote(join(folder, program))} "$@"
`;
}

/** The system's fonts if it has any, and the unpacked ones. */
const fontSettings = (folder) => `<fontconfig>
  <cachedir><![CDATA[${folder}/font-cache]]></cachedir>
  <dir prefix="relative">usr/share/fonts</dir>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <alias><family>monospace</family><default><family>Liberation Mono</family></default></alias>
  <match><edit name="family" mode="append_last"><string>Liberation Sans</string></edit></match>
</fontconfig>
`;
