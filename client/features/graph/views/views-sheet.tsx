import { useMutation } from '@tanstack/react-query';
import { Share2, Trash2 } from 'lucide-react';
import { useId, useState, type FormEvent, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { SavedView, ViewState } from '../../../../shared/contract/graph.ts';
import { paths } from '../../../../shared/platform/paths.ts';
import { useIsOperator } from '../../../common/device/hooks.ts';
import { shareAddress } from '../../../common/navigation/share.ts';
import { Button, Field, IconButton } from '../../../common/ui/controls.tsx';
import { Sheet } from '../../../common/ui/sheet.tsx';
import { Failure } from '../../../common/ui/states.tsx';
import { toast, toastFailure } from '../../../common/ui/toast.ts';
import { deleteView, saveView, useSavedViews } from './saved-views.ts';

function SaveForm({ groups, snapshot }: { groups: string[]; snapshot: () => ViewState }): ReactNode {
  const [name, setName] = useState('');
  const [group, setGroup] = useState('');
  const suggestions = useId();
  const saving = useMutation({
    mutationFn: () => saveView({ name: name.trim(), group: group.trim(), state: snapshot() }),
    onSuccess: ({ state }) => {
      setName('');
      toast(state === 'done' ? 'View saved' : 'Saved here. Other devices get it when the relay is back.');
    },
  });
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    saving.mutate();
  };
  return (
    <form className="column" onSubmit={submit}>
      <div className="graph-pair">
        <Field label="Name">
          <input required maxLength={80} value={name} onChange={({ target }) => setName(target.value)} />
        </Field>
        <Field label="Group (optional)">
          <input list={suggestions} maxLength={80} value={group} onChange={({ target }) => setGroup(target.value)} />
        </Field>
      </div>
      <datalist id={suggestions}>
        {groups.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </datalist>
      <Failure error={saving.error} />
      <Button type="submit" kind="primary" busy={saving.isPending} disabled={!name.trim()}>
        Save this view
      </Button>
    </form>
  );
}

function ViewRows({ views, onClose }: { views: SavedView[]; onClose: () => void }): ReactNode {
  const isOperator = useIsOperator();
  const remove = (view: SavedView): void => {
    if (confirm(`Delete the view “${view.name}” on every device?`)) deleteView(view).catch(toastFailure);
  };
  return (
    <ul className="list">
      {views.map((view) => (
        <li key={view.id} className="row">
          <Link className="item" dir="auto" to={paths.graph({ view: view.id })} onClick={onClose}>
            {view.name}
          </Link>
          <IconButton
            icon={Share2}
            label={`Share ${view.name}`}
            onClick={() => void shareAddress(paths.graph({ view: view.id }), view.name)}
          />
          {isOperator && <IconButton icon={Trash2} label={`Delete ${view.name}`} onClick={() => remove(view)} />}
        </li>
      ))}
    </ul>
  );
}

export function ViewsSheet({ snapshot, onClose }: { snapshot: () => ViewState; onClose: () => void }): ReactNode {
  const views = useSavedViews();
  const isOperator = useIsOperator();
  const groups = new Map(views?.flatMap(({ group }) => (group ? [[group.id, group.name]] : [])));
  const inGroup = (id?: string): SavedView[] => views?.filter(({ group }) => group?.id === id) ?? [];
  return (
    <Sheet title="Saved views" onClose={onClose}>
      {isOperator && <SaveForm groups={[...groups.values()]} snapshot={snapshot} />}
      {views?.length === 0 && (
        <p className="muted">
          None yet. A view keeps the filters, the layout, what is picked out and where you are looking.
        </p>
      )}
      {inGroup().length > 0 && <ViewRows views={inGroup()} onClose={onClose} />}
      {[...groups].map(([id, name]) => (
        <section key={id} aria-label={name}>
          <div className="row">
            <h3 className="grow" dir="auto">
              {name}
            </h3>
            <IconButton
              icon={Share2}
              label={`Share the group ${name}`}
              onClick={() => void shareAddress(paths.graph({ group: id }), name)}
            />
          </div>
          <ViewRows views={inGroup(id)} onClose={onClose} />
        </section>
      ))}
    </Sheet>
  );
}
