/// Facts about a store's file. A [`Summary`](crate::Summary) has those about its objects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The version of the file format.
    pub format_version: u32,
    /// The bytes of a page.
    pub page_size: usize,
    /// The number of pages, free or not.
    pub pages: u64,
    /// The pages that updates will reuse; 0 if their list is damaged, which a check reports.
    pub free_pages: u64,
    /// The bytes of all the pages.
    pub bytes: u64,
    /// The number of tiles.
    pub tiles: u64,
    /// The version of the contents, which each commit raises by one.
    pub version: u64,
}
