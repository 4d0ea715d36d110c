/** How much of an input has come, as it was sent. */
export interface Transfer {
  done: number;
  total: number | undefined;
  /** For a download: where the redirects have led. */
  url?: URL;
}
