-- Defines nothing of its own. It exports Foreign.C.Types.

module Foreign.C (module Foreign.C.Types) where

import Foreign.C.Types
