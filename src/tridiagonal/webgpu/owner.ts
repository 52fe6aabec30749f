/** Collects buffers and programs so that they are all freed together, also when building fails half-way. */

type Resource = { destroy(): void } | { dispose(): void };

export interface Owner {
  /** Returns what it is given. What arrives after `dispose`, from work that was still under way, is freed at once. */
  keep<T extends Resource>(resource: T): T;
  dispose(): void;
}

const free = (resource: Resource): void => ("destroy" in resource ? resource.destroy() : resource.dispose());

/** An owner of nothing yet. */
export function createOwner(): Owner {
  let resources: Resource[] | undefined = [];
  return {
    keep(resource) {
      if (resources) resources.push(resource);
      else free(resource);
      return resource;
    },
    dispose(): void {
      resources?.forEach(free);
      resources = undefined;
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
