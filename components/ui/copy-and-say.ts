import { toast } from 'sonner';
import { messageOf } from '@/lib/errors';
import { copyText } from './clipboard';

/** For a copy that has no button to show that it worked. */
export function copyAndSay(text: string, confirmation: string): void {
  copyText(text).then(
    () => toast(confirmation, { id: 'copied', duration: 1500 }),
    (error: unknown) => toast.error(messageOf(error)),
  );
}
