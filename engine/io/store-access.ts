/** Keys for S3, a bearer `token` for Hugging Face, GCS, Azure or a web host, or a `query` such as an Azure SAS. */
export interface Credentials {
  accessKeyId?: string;
  secretAccessKey?: string;
  sessionToken?: string;
  token?: string;
  /** Added to the address of every file. */
  query?: string;
  /** A provider is asked again shortly before this time. */
  expiration?: Date;
}

/** Called before the first request, and with `refresh` once its last answer has expired or was rejected. */
export type CredentialProvider = (request: {
  refresh: boolean;
}) => Credentials | undefined | Promise<Credentials | undefined>;

/** How to reach a dataset that is not on this machine. */
export interface StoreAccess {
  credentials?: Credentials | CredentialProvider;
  /** The server behind an s3://, gs://, az:// or hf:// address, when it is not the vendor's own. */
  endpoint?: string;
  /** The region of an S3 bucket. */
  region?: string;
  /** Asked once for each other origin that a manifest or a blob points to. Without it, none is followed. */
  confirmOrigin?(question: { origin: string }): boolean | Promise<boolean>;
  /** Asked before a large file is fetched whole because its host ignores Range. Without it, none is. */
  confirmDownload?(question: { file: string; bytes?: number }): boolean | Promise<boolean>;
  /** How long a host may stay silent before the request is tried again. 15 seconds by default. */
  stallTimeoutMs?: number;
  fetch?: typeof fetch;
}
