// What the manual's examples take for granted.
declare const client: import('@liverecord/client').Client
declare const Book: import('@liverecord/client').Model<'Book'>
declare const Review: import('@liverecord/client').Model<'Review'>
declare function freshAccessToken(): Promise<string>
declare function render(...values: unknown[]): void
