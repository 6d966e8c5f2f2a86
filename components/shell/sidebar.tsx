'use client';

import { Activity, Bookmark, History, House, Play, Workflow } from 'lucide-react';
import { usePathname } from 'next/navigation';
import { SearchButton } from '@/components/search/search-button';
import { Link } from '@/components/ui/link';
import { AccountMenu } from './account-menu';
import { Logo } from './logo';
import type { OutlineSchema } from './outline';
import { SchemaTree } from './schema-tree';
import { SidebarLink } from './sidebar-link';

const sections = [
  { href: '/', label: 'Home', Icon: House },
  { href: '/diagram', label: 'Diagram', Icon: Workflow },
  { href: '/jobs', label: 'Jobs', Icon: Activity },
  { href: '/runs', label: 'Runs', Icon: Play },
  { href: '/views', label: 'Saved views', Icon: Bookmark },
  { href: '/history', label: 'History', Icon: History },
];

export function Sidebar({ schemas }: { schemas: OutlineSchema[] }) {
  const section = `/${usePathname().split('/')[1]}`;
  return (
    <>
      <div className="flex flex-col gap-2 p-2">
        <Link href="/" className="flex h-9 items-center self-start rounded-md px-1.5">
          <Logo />
        </Link>
        <SearchButton />
        <nav aria-label="Sections">
          {sections.map(({ href, label, Icon }) => (
            <SidebarLink
              key={href}
              href={href}
              active={href === section}
              icon={<Icon className={href === section ? undefined : 'text-muted'} />}
            >
              {label}
            </SidebarLink>
          ))}
        </nav>
      </div>
      <nav aria-label="Schemas" className="min-h-0 flex-1 overflow-y-auto border-y p-2">
        <SchemaTree schemas={schemas} />
      </nav>
      <div className="p-1.5">
        <AccountMenu />
      </div>
    </>
  );
}
