/** A framed page of the blog's own gets an origin of its own, where its scripts have no rights, whichever host serves it. */
export const ownFrameSandbox = "allow-scripts allow-forms allow-popups";
