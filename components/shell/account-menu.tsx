'use client';

import { Braces, ChevronsUpDown, LogOut, Monitor, Moon, Sun } from 'lucide-react';
import { useTheme } from 'next-themes';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { Link } from '@/components/ui/link';
import {
  Menu,
  MenuContent,
  MenuItem,
  MenuLabel,
  MenuRadioGroup,
  MenuRadioItem,
  MenuSeparator,
  MenuTrigger,
} from '@/components/ui/menu';
import { messageOf } from '@/lib/errors';
import { useAccount } from './account';

const themes = [
  { value: 'system', label: 'As the system', Icon: Monitor },
  { value: 'light', label: 'Light', Icon: Sun },
  { value: 'dark', label: 'Dark', Icon: Moon },
];

function signOut(): void {
  api('/session', { method: 'DELETE' }).then(
    // A full load, which drops every row that the page holds in memory.
    () => window.location.assign('/sign-in'),
    (error: unknown) => toast.error(`You are still signed in. ${messageOf(error)}`),
  );
}

export function AccountMenu() {
  const { user, server } = useAccount();
  const { theme, setTheme } = useTheme();
  return (
    <Menu>
      <MenuTrigger
        aria-label={`Account: ${user}`}
        className="flex w-full items-center gap-2 rounded-md p-1.5 text-left hover:bg-line/60"
      >
        <span
          aria-hidden
          className="grid size-7 shrink-0 place-items-center rounded-full bg-accent-soft font-semibold text-accent uppercase"
        >
          {[...user][0]}
        </span>
        <span className="min-w-0 flex-1 leading-4">
          <span className="block truncate font-medium">{user}</span>
          <span className="block truncate text-xs text-muted">{server}</span>
        </span>
        <ChevronsUpDown aria-hidden className="size-3.5 text-muted" />
      </MenuTrigger>
      <MenuContent side="top" className="w-(--radix-dropdown-menu-trigger-width)">
        <MenuLabel>Theme</MenuLabel>
        <MenuRadioGroup value={theme} onValueChange={setTheme}>
          {themes.map(({ value, label, Icon }) => (
            <MenuRadioItem key={value} value={value}>
              <Icon /> {label}
            </MenuRadioItem>
          ))}
        </MenuRadioGroup>
        <MenuSeparator />
        <MenuItem asChild>
          <Link href="/api-guide">
            <Braces /> HTTP API
          </Link>
        </MenuItem>
        <MenuItem onSelect={signOut}>
          <LogOut /> Sign out
        </MenuItem>
      </MenuContent>
    </Menu>
  );
}
