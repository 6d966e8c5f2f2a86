import { Graphviz } from '@hpcc-js/wasm-graphviz';
import { messageOf } from '@/lib/errors';
import { layOut } from './lay-out';
import type { LayoutAnswer, LayoutRequest } from './types';

const loading = Graphviz.load();

async function answer(request: LayoutRequest): Promise<LayoutAnswer> {
  try {
    const graphviz = await loading;
    return { layout: layOut((source) => graphviz.layout(source, 'plain', 'dot'), request) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

addEventListener(
  'message',
  (event: MessageEvent<LayoutRequest>) => void answer(event.data).then(postMessage),
);
