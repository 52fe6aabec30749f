/** Collects buffers and programs so that they are all freed together, also when building fails half-way. */

type Resource = { destroy(): void } | { dispose(): void };

export interface Owner {
  /** Returns what it is given. */
  keep<T extends Resource>(resource: T): T;
  dispose(): void;
}

/** An owner of nothing yet. */
export function createOwner(): Owner {
  const resources: Resource[] = [];
  return {
    keep(resource) {
      resources.push(resource);
      return resource;
    },
    dispose(): void {
      for (const resource of resources.splice(0)) "destroy" in resource ? resource.destroy() : resource.dispose();
    },
  };
}

/** Runs `build` with a new owner, and frees what it holds if that fails. */
export async function building<T>(build: (owner: Owner) => Promise<T>): Promise<T> {
  const owner = createOwner();
  try {
    return await build(owner);
  } catch (error) {
    owner.dispose();
    throw error;
  }
}

/** `Promise.all`, but it rejects only when every part has ended, so that an owner has all there is to free by then. */
export async function allEnded<T extends readonly unknown[] | []>(
  parts: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(parts);
  return Promise.all(parts);
}
